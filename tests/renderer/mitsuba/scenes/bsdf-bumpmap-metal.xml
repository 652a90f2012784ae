<scene version="3.0.0">
  <include filename="parts/stage.xml"/>
  <shape type="rectangle">
    <bsdf type="bumpmap">
      <float name="scale" value="0.15"/>
      <texture type="bitmap">
        <string name="filename" value="parts/heights.png"/>
        <boolean name="raw" value="true"/>
      </texture>
      <bsdf type="roughconductor">
        <string name="material" value="Au"/>
        <string name="distribution" value="ggx"/>
        <float name="alpha" value="0.3"/>
      </bsdf>
    </bsdf>
  </shape>
</scene>

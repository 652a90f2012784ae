<scene version="3.0.0">
  <include filename="parts/stage.xml"/>
  <shape type="rectangle">
    <bsdf type="normalmap">
      <texture name="normalmap" type="bitmap">
        <string name="filename" value="parts/normals.png"/>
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

<scene version="3.0.0">
  <include filename="parts/stage.xml"/>
  <shape type="rectangle">
    <bsdf type="bumpmap">
      <float name="scale" value="0.15"/>
      <texture type="bitmap">
        <string name="filename" value="parts/heights.png"/>
        <boolean name="raw" value="true"/>
      </texture>
      <bsdf type="diffuse">
        <rgb name="reflectance" value="0.7, 0.3, 0.15"/>
      </bsdf>
    </bsdf>
  </shape>
</scene>

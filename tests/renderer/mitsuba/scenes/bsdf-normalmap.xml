<scene version="3.0.0">
  <include filename="parts/stage.xml"/>
  <shape type="rectangle">
    <bsdf type="normalmap">
      <texture name="normalmap" type="bitmap">
        <string name="filename" value="parts/normals.png"/>
        <boolean name="raw" value="true"/>
      </texture>
      <bsdf type="diffuse">
        <rgb name="reflectance" value="0.7, 0.3, 0.15"/>
      </bsdf>
    </bsdf>
  </shape>
</scene>

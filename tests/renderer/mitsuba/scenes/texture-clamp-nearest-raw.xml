<scene version="3.0.0">
  <include filename="parts/stage.xml"/>
  <shape type="rectangle">
    <bsdf type="diffuse">
      <texture name="reflectance" type="bitmap">
        <string name="filename" value="parts/tiles.png"/>
        <transform name="to_uv">
          <scale x="2" y="1.5"/>
          <rotate z="1" angle="20"/>
          <translate x="-0.4" y="-0.6"/>
        </transform>
        <string name="wrap_mode" value="clamp"/>
        <string name="filter_type" value="nearest"/>
        <boolean name="raw" value="true"/>
      </texture>
    </bsdf>
  </shape>
</scene>

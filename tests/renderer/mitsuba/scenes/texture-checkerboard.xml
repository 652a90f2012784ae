<scene version="3.0.0">
  <include filename="parts/stage.xml"/>
  <shape type="rectangle">
    <bsdf type="diffuse">
      <texture name="reflectance" type="checkerboard">
        <rgb name="color0" value="0.7, 0.3, 0.15"/>
        <rgb name="color1" value="0.2, 0.5, 0.8"/>
        <transform name="to_uv">
          <scale x="2" y="1.5"/>
          <rotate z="1" angle="20"/>
          <translate x="-0.4" y="-0.6"/>
        </transform>
      </texture>
    </bsdf>
  </shape>
</scene>

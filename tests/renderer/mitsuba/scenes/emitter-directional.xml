<scene version="3.0.0">
  <include filename="parts/floor.xml"/>
  <emitter type="directional">
    <rgb name="irradiance" value="3, 2.5, 2"/>
    <transform name="to_world">
      <lookat origin="1, -1, 3" target="0, 0, 0" up="0, 0, 1"/>
    </transform>
  </emitter>
</scene>

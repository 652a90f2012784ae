<scene version="3.0.0">
  <include filename="parts/floor.xml"/>
  <emitter type="spot">
    <rgb name="intensity" value="20, 16, 12"/>
    <float name="cutoff_angle" value="45"/>
    <float name="beam_width" value="10"/>
    <transform name="to_world">
      <lookat origin="0.3, -1, 3" target="0, 0, 0" up="0, 0, 1"/>
    </transform>
  </emitter>
</scene>

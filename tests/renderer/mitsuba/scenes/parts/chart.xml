<!-- Glowing tiles behind a glowing cube, for a sensor to look at. -->
<scene version="3.0.0">
  <default name="spp" value="256"/>
  <integrator type="path">
    <integer name="max_depth" value="1"/>
  </integrator>
  <shape type="rectangle">
    <transform name="to_world">
      <scale value="3"/>
    </transform>
    <emitter type="area">
      <texture name="radiance" type="bitmap">
        <string name="filename" value="parts/tiles.png"/>
        <string name="filter_type" value="nearest"/>
      </texture>
    </emitter>
  </shape>
  <shape type="cube">
    <transform name="to_world">
      <scale value="0.4"/>
      <translate x="0.5" y="0.3" z="2"/>
    </transform>
    <emitter type="area">
      <rgb name="radiance" value="1, 0.6, 0.3"/>
    </emitter>
  </shape>
</scene>

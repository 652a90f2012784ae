<!-- A grey brick on a floor, with z up and no light. -->
<scene version="3.0.0">
  <default name="spp" value="256"/>
  <integrator type="path">
    <integer name="max_depth" value="3"/>
  </integrator>
  <sensor type="perspective">
    <float name="fov" value="40"/>
    <transform name="to_world">
      <lookat origin="0, -3, 4" target="0, 0, 0" up="0, 0, 1"/>
    </transform>
    <film type="hdrfilm">
      <integer name="width" value="16"/>
      <integer name="height" value="16"/>
      <rfilter type="box"/>
    </film>
    <sampler type="independent">
      <integer name="sample_count" value="$spp"/>
    </sampler>
  </sensor>
  <shape type="rectangle">
    <transform name="to_world">
      <scale value="4"/>
    </transform>
  </shape>
  <shape type="cube">
    <transform name="to_world">
      <scale x="0.5" y="0.2" z="0.1"/>
      <rotate z="1" angle="30"/>
      <translate z="0.1"/>
    </transform>
  </shape>
</scene>

<scene version="3.0.0">
  <default name="spp" value="512"/>
  <include filename="parts/chart.xml"/>
  <sensor type="perspective">
    <float name="fov" value="35"/>
    <transform name="to_world">
      <lookat origin="1, 0.5, 6" target="0.2, 0, 0" up="0.2, 1, 0"/>
    </transform>
    <film type="hdrfilm">
      <integer name="width" value="8"/>
      <integer name="height" value="8"/>
      <rfilter type="tent"/>
    </film>
    <sampler type="independent">
      <integer name="sample_count" value="$spp"/>
    </sampler>
  </sensor>
</scene>

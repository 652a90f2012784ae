<scene version="3.0.0">
  <include filename="parts/chart.xml"/>
  <sensor type="thinlens">
    <float name="fov" value="30"/>
    <float name="aperture_radius" value="0.5"/>
    <float name="focus_distance" value="3.6"/>
    <transform name="to_world">
      <lookat origin="1, 0.5, 6" target="0.2, 0, 0" up="0.2, 1, 0"/>
    </transform>
    <film type="hdrfilm">
      <integer name="width" value="24"/>
      <integer name="height" value="16"/>
      <rfilter type="box"/>
    </film>
    <sampler type="independent">
      <integer name="sample_count" value="$spp"/>
    </sampler>
  </sensor>
</scene>

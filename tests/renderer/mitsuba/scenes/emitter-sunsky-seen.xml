<!-- The sky and a wide sun, in a mirror ball. -->
<scene version="3.0.0">
  <default name="spp" value="256"/>
  <sensor type="orthographic">
    <transform name="to_world">
      <scale x="1" y="1"/>
      <lookat origin="0, 0, 5" target="0, 0, 0" up="0, 1, 0"/>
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
  <emitter type="sunsky">
    <vector name="sun_direction" value="0.3, 0.5, 0.81"/>
    <float name="sun_aperture" value="30"/>
    <float name="sun_scale" value="0.1"/>
    <float name="sky_scale" value="3"/>
    <float name="turbidity" value="2"/>
    <transform name="to_world">
      <rotate x="1" angle="-60"/>
    </transform>
  </emitter>
  <shape type="sphere">
    <bsdf type="conductor"/>
  </shape>
</scene>

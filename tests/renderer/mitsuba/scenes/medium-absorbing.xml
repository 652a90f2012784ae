<scene version="3.0.0">
  <default name="spp" value="256"/>
  <integrator type="volpath">
    <integer name="max_depth" value="12"/>
  </integrator>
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
  <emitter type="envmap">
    <string name="filename" value="parts/sky.pfm"/>
  </emitter>
  <shape type="sphere">
    <medium name="interior" type="homogeneous">
      <rgb name="sigma_t" value="0.1, 0.4, 0.8"/>
      <float name="albedo" value="0"/>
    </medium>
    <bsdf type="dielectric"/>
  </shape>
</scene>

<scene version="3.0.0">
  <default name="spp" value="256"/>
  <integrator type="path">
    <integer name="max_depth" value="4"/>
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
  <shape type="disk">
    <bsdf type="diffuse">
      <rgb name="reflectance" value="0.7, 0.3, 0.15"/>
    </bsdf>
  </shape>
  <shape type="rectangle">
    <transform name="to_world">
      <translate z="1"/>
    </transform>
    <bsdf type="null"/>
  </shape>
</scene>

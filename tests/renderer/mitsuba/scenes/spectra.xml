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
  <emitter type="constant">
    <spectrum name="radiance" value="400:0.5, 550:1.2, 700:0.8"/>
  </emitter>
  <shape type="disk">
    <bsdf type="diffuse">
      <spectrum name="reflectance" value="380:0.2, 500:0.7, 600:0.5, 780:0.3"/>
    </bsdf>
  </shape>
  <emitter type="directional">
    <vector name="direction" value="0, 0, -1"/>
    <spectrum name="irradiance" value="2"/>
  </emitter>
</scene>

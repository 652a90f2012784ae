<!-- A view of the unit square, under two suns that show a lobe's shape and a sky of many colours. -->
<scene version="3.0.0">
  <default name="spp" value="256"/>
  <integrator type="path">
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
  <emitter type="directional">
    <vector name="direction" value="0.5, -0.6, -0.6"/>
    <rgb name="irradiance" value="1.5, 1.2, 1"/>
  </emitter>
  <emitter type="directional">
    <vector name="direction" value="-0.9, 0.3, -0.1"/>
    <rgb name="irradiance" value="0.5, 0.7, 1"/>
  </emitter>
</scene>

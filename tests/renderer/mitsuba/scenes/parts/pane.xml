<!-- One face of the BSDF "subject", lit from both sides. The right half shows its inside. -->
<scene version="3.0.0">
  <default name="spp" value="256"/>
  <integrator type="path">
    <integer name="max_depth" value="2"/>
  </integrator>
  <sensor type="perspective">
    <float name="fov" value="100"/>
    <transform name="to_world">
      <lookat origin="0, 0, 0.8" target="0, 0, 0" up="0, 1, 0"/>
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
    <vector name="direction" value="0.3, -0.5, -0.8"/>
    <rgb name="irradiance" value="3, 2.4, 2"/>
  </emitter>
  <emitter type="directional">
    <vector name="direction" value="-0.1, -0.4, 0.9"/>
    <rgb name="irradiance" value="0.1, 0.14, 0.2"/>
  </emitter>
  <shape type="rectangle">
    <transform name="to_world">
      <scale x="0.5"/>
      <translate x="-0.5"/>
    </transform>
    <ref id="subject"/>
  </shape>
  <shape type="rectangle">
    <transform name="to_world">
      <scale x="0.5"/>
      <rotate y="1" angle="180"/>
      <translate x="0.5"/>
    </transform>
    <ref id="subject"/>
  </shape>
</scene>

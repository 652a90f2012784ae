<scene version="3.0.0">
  <default name="spp" value="256"/>
  <integrator type="path">
    <integer name="max_depth" value="2"/>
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
  <emitter type="directional">
    <vector name="direction" value="0.5, -0.3, -0.8"/>
    <rgb name="irradiance" value="3, 3, 3"/>
  </emitter>
  <include filename="parts/tiles.xml"/>
  <shape type="obj">
    <string name="filename" value="parts/roof.obj"/>
    <transform name="to_world">
      <scale z="0.5"/>
    </transform>
    <ref id="tiles"/>
  </shape>
</scene>

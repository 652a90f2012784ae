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
  <emitter type="envmap">
    <string name="filename" value="parts/sky.pfm"/>
    <float name="scale" value="2"/>
    <transform name="to_world">
      <rotate x="1" y="0" angle="50"/>
      <rotate y="1" angle="30"/>
    </transform>
  </emitter>
  <shape type="sphere">
    <bsdf type="conductor"/>
  </shape>
</scene>

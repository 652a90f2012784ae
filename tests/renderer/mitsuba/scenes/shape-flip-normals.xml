<!-- Inside a ball, with exactly three scatterings. -->
<scene version="3.0.0">
  <default name="spp" value="256"/>
  <integrator type="path">
    <integer name="max_depth" value="4"/>
  </integrator>
  <sensor type="perspective">
    <float name="fov" value="80"/>
    <film type="hdrfilm">
      <integer name="width" value="16"/>
      <integer name="height" value="16"/>
      <rfilter type="box"/>
    </film>
    <sampler type="independent">
      <integer name="sample_count" value="$spp"/>
    </sampler>
  </sensor>
  <shape type="sphere">
    <float name="radius" value="2"/>
    <boolean name="flip_normals" value="true"/>
    <bsdf type="diffuse">
      <texture name="reflectance" type="bitmap">
        <string name="filename" value="parts/tiles.png"/>
      </texture>
    </bsdf>
  </shape>
  <emitter type="point">
    <point name="position" value="0.5, 0.5, 0"/>
    <rgb name="intensity" value="8, 8, 8"/>
  </emitter>
</scene>

<?xml version="1.0"?>
<scene version="3.0.0">
  <default name="n" value="4"/><path value="."/>
  <integrator type="volpath"><integer name="max_depth" value="$n"/></integrator>
  <sensor type="thinlens"><string name="focal_length" value="35mm"/><float name="aperture_radius" value="0.1"/>
    <transform name="to_world"><lookat origin="0,1,5" target="0,0,0" up="0,1,0"/></transform>
    <sampler type="independent"><integer name="sample_count" value="$n"/></sampler>
    <film type="hdrfilm"><integer name="width" value="8"/><rfilter type="tent"/></film></sensor>
  <texture type="bitmap" id="t"><string name="filename" value="a.ppm"/><boolean name="raw" value="true"/>
    <transform name="to_uv"><scale x="2"/></transform><string name="wrap_mode" value="mirror"/></texture>
  <bsdf type="roughconductor" id="a"><string name="material" value="Au"/><ref name="alpha_u" id="t"/></bsdf>
  <bsdf type="principled" id="b"><float name="spec_trans" value="0.5"/>
    <texture type="checkerboard" name="base_color"><spectrum name="color0" value="400:0.1, 700:0.5"/></texture></bsdf>
  <bsdf type="blendbsdf" id="c"><float name="weight" value="0.3"/><ref id="b"/>
    <bsdf type="normalmap"><ref name="normalmap" id="t"/><bsdf type="twosided"><ref id="a"/><bsdf type="plastic"/></bsdf></bsdf></bsdf>
  <alias id="c" as="d"/>
  <shape type="shapegroup" id="g"><shape type="cube"><bsdf type="mask"><ref id="d"/></bsdf></shape>
    <shape type="obj"><string name="filename" value="a.obj"/><boolean name="flip_normals" value="true"/></shape></shape>
  <shape type="instance"><ref id="g"/><transform name="to_world"><rotate y="1" angle="30"/><translate value="1 2 3"/></transform></shape>
  <shape type="cylinder"><point name="p1" x="1" y="0" z="0"/><bsdf type="roughdielectric"><string name="int_ior" value="water"/></bsdf>
    <medium type="homogeneous" name="interior"><rgb name="sigma_t" value="1, 2, 3"/></medium></shape>
  <shape type="disk"><emitter type="area"><spectrum name="radiance" type="blackbody"><float name="temperature" value="3000"/></spectrum></emitter></shape>
  <emitter type="spot"><float name="cutoff_angle" value="30"/></emitter>
  <emitter type="envmap"><string name="filename" value="a.ppm"/><float name="scale" value="2"/></emitter>
</scene>

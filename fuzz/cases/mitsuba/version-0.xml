<scene version="0.6.0">
  <integrator type="adaptive"><integrator type="bdpt"><integer name="maxDepth" value="-1"/></integrator></integrator>
  <sensor type="orthographic"><animation name="toWorld"><transform time="0"><matrix value="1 0 0 0 0 1 0 0 0 0 -1 5 0 0 0 1"/></transform></animation></sensor>
  <include filename="a.xml"/>
  <shape type="obj"><string name="filename" value="a.obj"/><bsdf name="paint" type="phong"/></shape>
  <shape type="rectangle"><bsdf type="mixturebsdf"><string name="weights" value="0.3, 0.5"/>
    <bsdf type="ward"><srgb name="diffuseReflectance" value="#804020"/></bsdf>
    <bsdf type="bumpmap"><bsdf type="roughcoating"><ref id="paint"/></bsdf>
      <texture type="scale"><float name="scale" value="0.1"/>
        <texture type="bitmap"><string name="filename" value="a.ppm"/><float name="gamma" value="1"/><float name="uscale" value="2"/></texture></texture></bsdf></bsdf>
    <emitter type="area"><blackbody name="radiance" temperature="5000K" scale="0.001"/></emitter></shape>
  <emitter type="directional"><vector name="direction" y="-1"/><spectrum name="irradiance" value="2"/></emitter>
  <emitter type="sun"><float name="hour" value="9"/><float name="sunRadiusScale" value="4"/></emitter>
</scene>

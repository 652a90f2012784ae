<scene version="3.0.0">
  <include filename="parts/floor.xml"/>
  <shape type="cylinder">
    <point name="p0" value="2, -1, 2.5"/>
    <point name="p1" value="2, 2, 3"/>
    <float name="radius" value="0.4"/>
    <emitter type="area">
      <rgb name="radiance" value="6, 4.8, 3"/>
    </emitter>
  </shape>
</scene>

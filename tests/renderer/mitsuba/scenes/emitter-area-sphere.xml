<scene version="3.0.0">
  <include filename="parts/floor.xml"/>
  <shape type="sphere">
    <point name="center" value="2, 0.5, 3"/>
    <emitter type="area">
      <rgb name="radiance" value="5, 4, 2.5"/>
    </emitter>
  </shape>
</scene>

<scene version="3.0.0">
  <include filename="parts/floor.xml"/>
  <shape type="disk">
    <transform name="to_world">
      <rotate x="1" angle="180"/>
      <translate x="1.5" y="0.5" z="3"/>
    </transform>
    <emitter type="area">
      <rgb name="radiance" value="5, 4, 2.5"/>
    </emitter>
  </shape>
</scene>

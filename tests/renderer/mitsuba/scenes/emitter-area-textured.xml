<scene version="3.0.0">
  <include filename="parts/floor.xml"/>
  <shape type="rectangle">
    <transform name="to_world">
      <scale value="2"/>
      <rotate x="1" angle="180"/>
      <translate x="1" y="1" z="3"/>
    </transform>
    <emitter type="area">
      <texture name="radiance" type="bitmap">
        <string name="filename" value="parts/tiles.png"/>
      </texture>
    </emitter>
  </shape>
</scene>

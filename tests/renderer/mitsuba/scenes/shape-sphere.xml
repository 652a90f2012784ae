<scene version="3.0.0">
  <include filename="parts/stage.xml"/>
  <include filename="parts/tiles.xml"/>
  <shape type="sphere">
    <point name="center" value="0.1, 0, 0"/>
    <float name="radius" value="0.6"/>
    <transform name="to_world">
      <scale value="1.5"/>
      <rotate x="1" angle="60"/>
    </transform>
    <ref id="tiles"/>
  </shape>
</scene>

<scene version="3.0.0">
  <include filename="parts/stage.xml"/>
  <include filename="parts/tiles.xml"/>
  <shape type="rectangle">
    <transform name="to_world">
      <rotate x="1" angle="25"/>
      <rotate y="1" angle="-35"/>
    </transform>
    <ref id="tiles"/>
  </shape>
</scene>

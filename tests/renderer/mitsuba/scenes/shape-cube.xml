<scene version="3.0.0">
  <include filename="parts/stage.xml"/>
  <include filename="parts/tiles.xml"/>
  <shape type="cube">
    <transform name="to_world">
      <scale value="0.35"/>
      <rotate x="1" angle="25"/>
      <rotate y="1" angle="-35"/>
      <translate x="-0.45" y="0.4"/>
    </transform>
    <ref id="tiles"/>
  </shape>
  <shape type="cube">
    <transform name="to_world">
      <scale value="-0.35"/>
      <rotate x="1" angle="25"/>
      <rotate y="1" angle="-35"/>
      <translate x="0.45" y="-0.4"/>
    </transform>
    <ref id="tiles"/>
  </shape>
</scene>

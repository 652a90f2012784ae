<scene version="3.0.0">
  <include filename="parts/stage.xml"/>
  <include filename="parts/tiles.xml"/>
  <shape type="cylinder">
    <point name="p0" value="-0.6, -1.5, -0.2"/>
    <point name="p1" value="0.5, 1.5, 0.2"/>
    <float name="radius" value="0.7"/>
    <ref id="tiles"/>
  </shape>
</scene>

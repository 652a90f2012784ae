<scene version="3.0.0">
  <include filename="parts/stage.xml"/>
  <include filename="parts/tiles.xml"/>
  <shape type="serialized">
    <string name="filename" value="parts/roof.serialized"/>
    <integer name="shape_index" value="1"/>
    <boolean name="face_normals" value="true"/>
    <transform name="to_world">
      <rotate z="1" angle="180"/>
    </transform>
    <ref id="tiles"/>
  </shape>
</scene>

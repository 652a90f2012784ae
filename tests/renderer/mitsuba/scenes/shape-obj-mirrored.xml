<scene version="3.0.0">
  <include filename="parts/stage.xml"/>
  <include filename="parts/tiles.xml"/>
  <shape type="obj">
    <string name="filename" value="parts/roof.obj"/>
    <boolean name="flip_normals" value="true"/>
    <boolean name="face_normals" value="true"/>
    <transform name="to_world">
      <scale x="-1"/>
    </transform>
    <ref id="tiles"/>
  </shape>
</scene>

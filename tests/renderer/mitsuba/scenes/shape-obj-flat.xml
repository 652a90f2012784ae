<scene version="3.0.0">
  <include filename="parts/stage.xml"/>
  <include filename="parts/tiles.xml"/>
  <shape type="obj">
    <string name="filename" value="parts/roof.obj"/>
    <boolean name="face_normals" value="true"/>
    <boolean name="flip_tex_coords" value="false"/>
    <ref id="tiles"/>
  </shape>
</scene>

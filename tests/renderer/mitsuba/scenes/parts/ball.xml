<!-- A ball of the BSDF "subject" shows it from every angle at once. -->
<scene version="3.0.0">
  <include filename="parts/stage.xml"/>
  <shape type="sphere">
    <transform name="to_world">
      <scale value="1.05"/>
      <rotate x="1" angle="70"/>
    </transform>
    <ref id="subject"/>
  </shape>
</scene>

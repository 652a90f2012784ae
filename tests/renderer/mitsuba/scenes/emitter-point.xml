<scene version="3.0.0">
  <include filename="parts/floor.xml"/>
  <emitter type="point">
    <point name="position" value="1, -1, 2.5"/>
    <rgb name="intensity" value="12, 10, 8"/>
  </emitter>
</scene>

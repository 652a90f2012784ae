<scene version="3.0.0">
  <include filename="parts/floor.xml"/>
  <emitter type="constant">
    <rgb name="radiance" value="1, 0.8, 0.6"/>
  </emitter>
</scene>

<scene version="3.0.0">
  <include filename="parts/floor.xml"/>
  <emitter type="sunsky">
    <vector name="sun_direction" value="0.6, -0.3, 0.74"/>
    <float name="turbidity" value="4.5"/>
    <rgb name="albedo" value="0.2, 0.4, 0.1"/>
  </emitter>
</scene>

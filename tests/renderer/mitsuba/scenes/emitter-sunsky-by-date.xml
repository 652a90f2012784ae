<scene version="3.0.0">
  <include filename="parts/floor.xml"/>
  <emitter type="sunsky">
    <float name="latitude" value="48"/>
    <float name="longitude" value="11"/>
    <float name="timezone" value="1"/>
    <integer name="year" value="2021"/>
    <integer name="month" value="3"/>
    <integer name="day" value="20"/>
    <float name="hour" value="9.5"/>
    <float name="sun_aperture" value="4"/>
    <float name="sun_scale" value="2"/>
  </emitter>
</scene>

<scene version="3.0.0">
  <include filename="parts/ball.xml"/>
  <bsdf type="dielectric" id="subject"/>
</scene>

<scene version="3.0.0">
  <include filename="parts/ball.xml"/>
  <bsdf type="diffuse" id="subject">
    <rgb name="reflectance" value="0.7, 0.3, 0.15"/>
  </bsdf>
</scene>

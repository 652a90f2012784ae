<scene version="3.0.0">
  <include filename="parts/ball.xml"/>
  <bsdf type="thindielectric" id="subject">
    <float name="int_ior" value="2"/>
    <rgb name="specular_transmittance" value="0.9, 0.7, 0.5"/>
  </bsdf>
</scene>

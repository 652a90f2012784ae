<scene version="3.0.0">
  <include filename="parts/ball.xml"/>
  <bsdf type="dielectric" id="subject">
    <string name="int_ior" value="diamond"/>
    <rgb name="specular_reflectance" value="0.4, 0.9, 0.6"/>
    <rgb name="specular_transmittance" value="0.9, 0.7, 0.5"/>
  </bsdf>
</scene>

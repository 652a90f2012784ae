<scene version="3.0.0">
  <include filename="parts/ball.xml"/>
  <bsdf type="plastic" id="subject">
    <rgb name="diffuse_reflectance" value="0.7, 0.3, 0.15"/>
    <boolean name="nonlinear" value="true"/>
    <float name="int_ior" value="1.9"/>
    <rgb name="specular_reflectance" value="0.5, 0.9, 0.7"/>
  </bsdf>
</scene>

<scene version="3.0.0">
  <include filename="parts/ball.xml"/>
  <bsdf type="roughplastic" id="subject">
    <rgb name="diffuse_reflectance" value="0.7, 0.3, 0.15"/>
    <string name="distribution" value="ggx"/>
    <float name="alpha" value="0.3"/>
    <boolean name="nonlinear" value="true"/>
    <float name="int_ior" value="1.7"/>
  </bsdf>
</scene>

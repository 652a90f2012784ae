<scene version="3.0.0">
  <include filename="parts/ball.xml"/>
  <bsdf type="conductor" id="subject">
    <rgb name="eta" value="1.5, 0.4, 2.5"/>
    <rgb name="k" value="0.5, 2, 3"/>
    <rgb name="specular_reflectance" value="0.9, 0.8, 0.7"/>
  </bsdf>
</scene>

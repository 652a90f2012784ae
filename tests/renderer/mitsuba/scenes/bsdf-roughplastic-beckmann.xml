<scene version="3.0.0">
  <include filename="parts/ball.xml"/>
  <bsdf type="roughplastic" id="subject">
    <rgb name="diffuse_reflectance" value="0.1, 0.2, 0.3"/>
    <float name="alpha" value="0.2"/>
  </bsdf>
</scene>

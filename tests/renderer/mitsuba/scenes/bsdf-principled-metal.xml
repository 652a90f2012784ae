<scene version="3.0.0">
  <include filename="parts/ball.xml"/>
  <bsdf type="principled" id="subject">
    <rgb name="base_color" value="0.7, 0.3, 0.15"/>
    <float name="metallic" value="0.8"/>
    <float name="anisotropic" value="0.7"/>
    <float name="roughness" value="0.5"/>
  </bsdf>
</scene>

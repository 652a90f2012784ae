<scene version="3.0.0">
  <include filename="parts/ball.xml"/>
  <bsdf type="principled" id="subject">
    <rgb name="base_color" value="0.05, 0.02, 0.04"/>
    <float name="specular" value="0.1"/>
    <float name="roughness" value="0.8"/>
    <float name="clearcoat" value="1"/>
    <float name="clearcoat_gloss" value="0.1"/>
  </bsdf>
</scene>

<scene version="3.0.0">
  <include filename="parts/ball.xml"/>
  <bsdf type="principled" id="subject">
    <rgb name="base_color" value="0.7, 0.3, 0.15"/>
    <float name="roughness" value="0.45"/>
    <float name="specular" value="0.8"/>
    <float name="spec_tint" value="0.5"/>
  </bsdf>
</scene>

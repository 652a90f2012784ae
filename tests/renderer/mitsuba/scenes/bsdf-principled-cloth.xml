<scene version="3.0.0">
  <include filename="parts/ball.xml"/>
  <bsdf type="principled" id="subject">
    <rgb name="base_color" value="0.1, 0.2, 0.3"/>
    <float name="roughness" value="0.9"/>
    <float name="sheen" value="1"/>
    <float name="sheen_tint" value="0.6"/>
    <float name="flatness" value="0.7"/>
  </bsdf>
</scene>

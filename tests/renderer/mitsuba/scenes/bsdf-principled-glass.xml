<scene version="3.0.0">
  <include filename="parts/pane.xml"/>
  <bsdf type="principled" id="subject">
    <rgb name="base_color" value="0.9, 0.7, 0.5"/>
    <float name="spec_trans" value="0.8"/>
    <float name="eta" value="1.45"/>
    <float name="roughness" value="0.6"/>
  </bsdf>
</scene>

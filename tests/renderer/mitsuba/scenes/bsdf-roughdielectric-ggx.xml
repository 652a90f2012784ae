<scene version="3.0.0">
  <include filename="parts/pane.xml"/>
  <bsdf type="roughdielectric" id="subject">
    <string name="distribution" value="ggx"/>
    <float name="alpha" value="0.4"/>
    <float name="int_ior" value="1.7"/>
  </bsdf>
</scene>

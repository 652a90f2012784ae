<scene version="3.0.0">
  <include filename="parts/pane.xml"/>
  <bsdf type="roughdielectric" id="subject">
    <float name="alpha" value="0.4"/>
  </bsdf>
</scene>

<scene version="3.0.0">
  <include filename="parts/ball.xml"/>
  <bsdf type="roughconductor" id="subject">
    <string name="material" value="Al"/>
    <float name="alpha_u" value="0.6"/>
    <float name="alpha_v" value="0.2"/>
  </bsdf>
</scene>

<scene version="3.0.0">
  <include filename="parts/ball.xml"/>
  <bsdf type="roughconductor" id="subject">
    <string name="material" value="Au"/>
    <string name="distribution" value="ggx"/>
    <float name="alpha" value="0.3"/>
  </bsdf>
</scene>

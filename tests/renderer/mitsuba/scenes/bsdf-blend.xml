<scene version="3.0.0">
  <include filename="parts/ball.xml"/>
  <bsdf type="blendbsdf" id="subject">
    <float name="weight" value="0.6"/>
    <bsdf type="diffuse">
      <rgb name="reflectance" value="0.7, 0.3, 0.15"/>
    </bsdf>
    <bsdf type="roughconductor">
      <string name="material" value="Au"/>
      <string name="distribution" value="ggx"/>
      <float name="alpha" value="0.3"/>
    </bsdf>
  </bsdf>
</scene>

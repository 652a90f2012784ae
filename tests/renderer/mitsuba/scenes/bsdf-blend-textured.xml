<scene version="3.0.0">
  <include filename="parts/ball.xml"/>
  <bsdf type="blendbsdf" id="subject">
    <texture name="weight" type="checkerboard">
      <float name="color0" value="0.1"/>
      <float name="color1" value="0.9"/>
      <transform name="to_uv">
        <scale x="3" y="2"/>
      </transform>
    </texture>
    <bsdf type="roughplastic">
      <rgb name="diffuse_reflectance" value="0.1, 0.2, 0.5"/>
      <float name="alpha" value="0.3"/>
    </bsdf>
    <bsdf type="roughconductor">
      <string name="material" value="Au"/>
      <string name="distribution" value="ggx"/>
      <float name="alpha" value="0.3"/>
    </bsdf>
  </bsdf>
</scene>

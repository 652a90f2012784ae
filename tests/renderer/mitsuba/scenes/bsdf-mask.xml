<scene version="3.0.0">
  <include filename="parts/ball.xml"/>
  <bsdf type="mask" id="subject">
    <texture name="opacity" type="bitmap">
      <string name="filename" value="parts/tiles.png"/>
    </texture>
    <bsdf type="diffuse">
      <rgb name="reflectance" value="0.7, 0.3, 0.15"/>
    </bsdf>
  </bsdf>
</scene>

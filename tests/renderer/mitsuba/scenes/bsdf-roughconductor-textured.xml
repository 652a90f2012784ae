<scene version="3.0.0">
  <include filename="parts/ball.xml"/>
  <bsdf type="roughconductor" id="subject">
    <string name="distribution" value="ggx"/>
    <texture name="alpha" type="bitmap">
      <string name="filename" value="parts/tiles.png"/>
    </texture>
  </bsdf>
</scene>

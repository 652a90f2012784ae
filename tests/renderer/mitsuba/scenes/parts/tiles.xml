<!-- A surface that shows its texture coordinates. -->
<scene version="3.0.0">
  <bsdf type="diffuse" id="tiles">
    <texture name="reflectance" type="bitmap">
      <string name="filename" value="parts/tiles.png"/>
    </texture>
  </bsdf>
</scene>

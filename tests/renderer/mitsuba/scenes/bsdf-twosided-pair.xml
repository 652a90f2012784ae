<!-- The right half shows its back. -->
<scene version="3.0.0">
  <include filename="parts/stage.xml"/>
  <bsdf type="twosided" id="subject">
    <bsdf type="diffuse">
      <rgb name="reflectance" value="0.7, 0.3, 0.15"/>
    </bsdf>
    <bsdf type="roughconductor">
      <string name="material" value="Au"/>
      <string name="distribution" value="ggx"/>
      <float name="alpha" value="0.3"/>
    </bsdf>
  </bsdf>
  <shape type="rectangle">
    <transform name="to_world">
      <scale x="0.5"/>
      <translate x="-0.5"/>
    </transform>
    <ref id="subject"/>
  </shape>
  <shape type="rectangle">
    <transform name="to_world">
      <scale x="0.5"/>
      <rotate y="1" angle="180"/>
      <translate x="0.5"/>
    </transform>
    <ref id="subject"/>
  </shape>
</scene>

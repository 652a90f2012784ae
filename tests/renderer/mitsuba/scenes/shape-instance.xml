<scene version="3.0.0">
  <include filename="parts/stage.xml"/>
  <include filename="parts/tiles.xml"/>
  <shape type="shapegroup" id="group">
    <shape type="disk">
      <ref id="tiles"/>
    </shape>
    <shape type="rectangle">
      <transform name="to_world">
        <scale value="0.5"/>
        <translate x="1" z="0.1"/>
      </transform>
      <bsdf type="roughconductor">
        <string name="material" value="Au"/>
        <string name="distribution" value="ggx"/>
        <float name="alpha" value="0.3"/>
      </bsdf>
    </shape>
  </shape>
  <shape type="instance">
    <transform name="to_world">
      <scale value="0.6"/>
      <translate x="-0.4" y="0.4"/>
    </transform>
    <ref id="group"/>
  </shape>
  <shape type="instance">
    <transform name="to_world">
      <scale x="0.8" y="0.4"/>
      <rotate z="1" angle="160"/>
      <translate x="0.3" y="-0.5" z="0.2"/>
    </transform>
    <ref id="group"/>
  </shape>
</scene>

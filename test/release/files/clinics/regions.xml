<summary id="regions">
  <lang define="yes">en</lang>
  <title lang="en">Visits in $$year.value$$</title>
  <fact>fact_visits</fact>
  <select id="year">
    <dim>time</dim>
    <stage>year</stage>
    <default>2023</default>
  </select>
  <presentation id="bars">
    <type>bar</type>
    <dim>area</dim>
    <stage>region</stage>
    <measure>Visits</measure>
    <filterref>year</filterref>
  </presentation>
</summary>

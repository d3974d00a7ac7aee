<?xml version="1.0" encoding="UTF-8"?>
<summary id="world" drill="yes" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:noNamespaceSchemaLocation="../../schema/summary.xsd">
  <lang define="yes">en</lang>
  <lang>fi</lang>
  <lang>sv</lang>
  <subject lang="en">World health</subject>
  <subject lang="fi">Maailman terveys</subject>
  <subject lang="sv">Hälsan i världen</subject>
  <title lang="en">Longer lives, smaller families</title>
  <title lang="fi">Pidempi elämä, pienemmät perheet</title>
  <title lang="sv">Längre liv, mindre familjer</title>
  <note lang="en">Source: Gapminder Foundation, CC BY 4.0. The figures of a region are means of its countries in this dataset, weighted by population. The map is from Natural Earth.</note>
  <note lang="fi">Lähde: Gapminder Foundation, CC BY 4.0. Suuralueen luvut ovat sen tähän aineistoon kuuluvien maiden väkiluvulla painotettuja keskiarvoja. Kartta: Natural Earth.</note>
  <note lang="sv">Källa: Gapminder Foundation, CC BY 4.0. En regions tal är medelvärden av dess länder i detta material, viktade med folkmängden. Karta: Natural Earth.</note>
  <link>https://www.gapminder.org/data/</link>
  <fact>fact_health</fact>

  <select id="measure">
    <dim>measure</dim>
    <set>Health</set>
  </select>
  <select id="year">
    <dim>time</dim>
    <stage>year</stage>
    <default>:last:</default>
  </select>
  <select id="place" search="yes">
    <dim>area</dim>
    <stage>region</stage>
    <stage>country</stage>
    <default>Finland</default>
  </select>
  <select id="recent" hidden="yes">
    <dim>time</dim>
    <stage>year</stage>
    <default>:last6:</default>
  </select>

  <value id="now">
    <bind dim="measure">Life expectancy</bind>
    <filterref>place</filterref>
    <filterref>year</filterref>
  </value>
  <value id="overall">
    <bind dim="measure">Life expectancy</bind>
    <filterref>year</filterref>
  </value>

  <presentation id="lead">
    <type>info</type>
    <content lang="en">$$place.value$$, $$year.value$$: a newborn could expect to live $$now.value$$ years.
      %%That is more than the mean of all the countries, $$overall.value$$.??now.value > overall.value%%
      %%That is less than the mean of all the countries, $$overall.value$$.??now.value &lt; overall.value%%</content>
    <content lang="fi">$$place.value$$, $$year.value$$: vastasyntyneen elinajanodote oli $$now.value$$ vuotta.
      %%Se on enemmän kuin kaikkien maiden keskiarvo $$overall.value$$.??now.value > overall.value%%
      %%Se on vähemmän kuin kaikkien maiden keskiarvo $$overall.value$$.??now.value &lt; overall.value%%</content>
    <content lang="sv">$$place.value$$, $$year.value$$: en nyfödd kunde väntas leva $$now.value$$ år.
      %%Det är mer än medelvärdet för alla länder, $$overall.value$$.??now.value > overall.value%%
      %%Det är mindre än medelvärdet för alla länder, $$overall.value$$.??now.value &lt; overall.value%%</content>
  </presentation>
  <presentation id="map_title">
    <type>subtitle</type>
    <content lang="en">$$measure.value$$ by country, $$year.value$$</content>
    <content lang="fi">$$measure.value$$ maittain, $$year.value$$</content>
    <content lang="sv">$$measure.value$$ per land, $$year.value$$</content>
  </presentation>
  <presentation id="map">
    <type geometry="countries">map</type>
    <dim>area</dim>
    <stage>country</stage>
    <measureref>measure</measureref>
    <filterref>year</filterref>
  </presentation>

  <grid>
    <row>
      <section columns="7">
        <presentation id="trend_title">
          <type>subtitle</type>
          <content lang="en">$$measure.value$$ over time</content>
          <content lang="fi">$$measure.value$$ eri vuosina</content>
          <content lang="sv">$$measure.value$$ över tid</content>
        </presentation>
        <presentation id="trend">
          <type>line</type>
          <dim>time</dim>
          <stage>year</stage>
          <dimMulti>area</dimMulti>
          <stageMulti>region</stageMulti>
          <measureref>measure</measureref>
        </presentation>
      </section>
      <section columns="5">
        <presentation id="ranking_title">
          <type>subtitle</type>
          <content lang="en">From highest to lowest, $$year.value$$</content>
          <content lang="fi">Suurimmasta pienimpään, $$year.value$$</content>
          <content lang="sv">Från högst till lägst, $$year.value$$</content>
        </presentation>
        <presentation id="ranking">
          <type orientation="horizontal" sort="desc">bar</type>
          <dim>area</dim>
          <stage>region</stage>
          <measureref>measure</measureref>
          <filterref>year</filterref>
        </presentation>
      </section>
    </row>
    <row>
      <section columns="6">
        <presentation id="gauge_title">
          <type>subtitle</type>
          <content lang="en">Life expectancy: $$place.value$$, $$year.value$$</content>
          <content lang="fi">Elinajanodote: $$place.value$$, $$year.value$$</content>
          <content lang="sv">Förväntad livslängd: $$place.value$$, $$year.value$$</content>
        </presentation>
        <presentation id="gauge">
          <type min="20" max="90" palette="redyellowgreen">gauge</type>
          <dim>time</dim>
          <measure>Life expectancy</measure>
          <filterref>place</filterref>
          <filterref>year</filterref>
        </presentation>
      </section>
      <section columns="6">
        <presentation id="list_title">
          <type>subtitle</type>
          <content lang="en">Key figures: $$place.value$$, $$year.value$$</content>
          <content lang="fi">Avainluvut: $$place.value$$, $$year.value$$</content>
          <content lang="sv">Nyckeltal: $$place.value$$, $$year.value$$</content>
        </presentation>
        <presentation id="list">
          <type>list</type>
          <folder>Health</folder>
          <filterref>place</filterref>
          <filterref>year</filterref>
        </presentation>
      </section>
    </row>
    <row>
      <section columns="6">
        <presentation id="radar_title">
          <type>subtitle</type>
          <content lang="en">$$measure.value$$ in 1955 and 2005</content>
          <content lang="fi">$$measure.value$$ vuosina 1955 ja 2005</content>
          <content lang="sv">$$measure.value$$ 1955 och 2005</content>
        </presentation>
        <presentation id="radar">
          <type min="0">radar</type>
          <dim>area</dim>
          <stage>region</stage>
          <dimMulti>time</dimMulti>
          <itemMulti>1955</itemMulti>
          <itemMulti>2005</itemMulti>
          <emphasize>2005</emphasize>
          <measureref>measure</measureref>
        </presentation>
      </section>
      <section columns="6">
        <presentation id="pie_title">
          <type>subtitle</type>
          <content lang="en">Children of one woman from each area, $$year.value$$</content>
          <content lang="fi">Lapset, kun joka alueelta on yksi nainen, $$year.value$$</content>
          <content lang="sv">Barnen till en kvinna från varje område, $$year.value$$</content>
        </presentation>
        <presentation id="pie">
          <type sort="desc">pie</type>
          <dim>area</dim>
          <stage>region</stage>
          <measure>Total fertility rate</measure>
          <filterref>year</filterref>
        </presentation>
      </section>
    </row>
  </grid>

  <presentation id="table_title">
    <type>subtitle</type>
    <content>$$measure.value$$ ($$measure.unit$$)</content>
  </presentation>
  <presentation id="table">
    <type>table</type>
    <rows>
      <dim total="highlight">area</dim>
      <stage>region</stage>
    </rows>
    <columns>
      <dim>time</dim>
    </columns>
    <measureref>measure</measureref>
    <filterref>recent</filterref>
  </presentation>
</summary>

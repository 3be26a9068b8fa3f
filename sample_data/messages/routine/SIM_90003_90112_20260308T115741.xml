<?xml version="1.0" encoding="UTF-8"?>
<cdm id="CCSDS_CDM_VERS" version="1.0">
  <header>
    <COMMENT>SIMULATED by Closepass. The objects are invented. Not for operational use.</COMMENT>
    <CREATION_DATE>2026-03-08T11:57:41.000</CREATION_DATE>
    <ORIGINATOR>CLOSEPASS SIMULATOR</ORIGINATOR>
    <MESSAGE_FOR>CURLEW-4</MESSAGE_FOR>
    <MESSAGE_ID>SIM_90003_90112_20260308T115741</MESSAGE_ID>
  </header>
  <body>
    <relativeMetadataData>
      <TCA>2026-03-12T20:18:14.220</TCA>
      <MISS_DISTANCE units="m">657.6</MISS_DISTANCE>
      <RELATIVE_SPEED units="m/s">14681.6</RELATIVE_SPEED>
      <relativeStateVector>
        <RELATIVE_POSITION_R units="m">405.8</RELATIVE_POSITION_R>
        <RELATIVE_POSITION_T units="m">-85.2</RELATIVE_POSITION_T>
        <RELATIVE_POSITION_N units="m">-510.4</RELATIVE_POSITION_N>
        <RELATIVE_VELOCITY_R units="m/s">14.9</RELATIVE_VELOCITY_R>
        <RELATIVE_VELOCITY_T units="m/s">-14458.6</RELATIVE_VELOCITY_T>
        <RELATIVE_VELOCITY_N units="m/s">2549.5</RELATIVE_VELOCITY_N>
      </relativeStateVector>
      <COLLISION_PROBABILITY>2.626e-103</COLLISION_PROBABILITY>
      <COLLISION_PROBABILITY_METHOD>FOSTER-1992</COLLISION_PROBABILITY_METHOD>
    </relativeMetadataData>
    <segment>
      <metadata>
        <OBJECT>OBJECT1</OBJECT>
        <OBJECT_DESIGNATOR>90003</OBJECT_DESIGNATOR>
        <CATALOG_NAME>SATCAT</CATALOG_NAME>
        <OBJECT_NAME>CURLEW-4</OBJECT_NAME>
        <INTERNATIONAL_DESIGNATOR>UNKNOWN</INTERNATIONAL_DESIGNATOR>
        <OBJECT_TYPE>PAYLOAD</OBJECT_TYPE>
        <EPHEMERIS_NAME>NONE</EPHEMERIS_NAME>
        <COVARIANCE_METHOD>CALCULATED</COVARIANCE_METHOD>
        <MANEUVERABLE>NO</MANEUVERABLE>
        <REF_FRAME>ITRF</REF_FRAME>
      </metadata>
      <data>
        <odParameters>
          <TIME_LASTOB_START>2026-03-08T11:24:42.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-08T11:24:42.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>376</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">96.9</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>1.072</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 5 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">-5832.954707</X>
          <Y units="km">4102.686101</Y>
          <Z units="km">-843.339098</Z>
          <X_DOT units="km/s">-0.675141584</X_DOT>
          <Y_DOT units="km/s">0.557456222</Y_DOT>
          <Z_DOT units="km/s">7.388921626</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">3.533567010911e+01</CR_R>
          <CT_R units="m**2">-6.272533720828e+02</CT_R>
          <CT_T units="m**2">2.481326068369e+05</CT_T>
          <CN_R units="m**2">3.455412785525e-09</CN_R>
          <CN_T units="m**2">3.096355029845e+01</CN_T>
          <CN_N units="m**2">3.320153383714e+01</CN_N>
          <CRDOT_R units="m**2/s">6.504587725295e-01</CRDOT_R>
          <CRDOT_T units="m**2/s">-2.572434091420e+02</CRDOT_T>
          <CRDOT_N units="m**2/s">-3.214096457816e-02</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">2.667244216104e-01</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-3.553385591712e-02</CTDOT_R>
          <CTDOT_T units="m**2/s">3.105688420311e-01</CTDOT_T>
          <CTDOT_N units="m**2/s">-3.739845125595e-06</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-3.220625793733e-04</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">3.629334309971e-05</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-3.342439394901e-12</CNDOT_R>
          <CNDOT_T units="m**2/s">3.788582255155e-03</CNDOT_T>
          <CNDOT_N units="m**2/s">-4.010151021881e-06</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-3.932646189237e-06</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">-4.575918811797e-10</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">3.577457335812e-05</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
    <segment>
      <metadata>
        <OBJECT>OBJECT2</OBJECT>
        <OBJECT_DESIGNATOR>90112</OBJECT_DESIGNATOR>
        <CATALOG_NAME>SATCAT</CATALOG_NAME>
        <OBJECT_NAME>HALVARD 1 R/B</OBJECT_NAME>
        <INTERNATIONAL_DESIGNATOR>UNKNOWN</INTERNATIONAL_DESIGNATOR>
        <OBJECT_TYPE>ROCKET BODY</OBJECT_TYPE>
        <EPHEMERIS_NAME>NONE</EPHEMERIS_NAME>
        <COVARIANCE_METHOD>CALCULATED</COVARIANCE_METHOD>
        <MANEUVERABLE>NO</MANEUVERABLE>
        <REF_FRAME>ITRF</REF_FRAME>
      </metadata>
      <data>
        <odParameters>
          <TIME_LASTOB_START>2026-03-08T09:34:26.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-08T09:34:26.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>64</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">96.9</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>0.987</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 4 [m]</COMMENT>
          <MASS units="kg">1400</MASS>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">-5833.563307</X>
          <Y units="km">4102.497582</Y>
          <Z units="km">-843.501987</Z>
          <X_DOT units="km/s">2.653093653</X_DOT>
          <Y_DOT units="km/s">2.400735589</Y_DOT>
          <Z_DOT units="km/s">-6.791191882</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">3.080358208584e+02</CR_R>
          <CT_R units="m**2">-8.575512362728e+02</CT_R>
          <CT_T units="m**2">1.724503176381e+06</CT_T>
          <CN_R units="m**2">2.718786650147e-08</CN_R>
          <CN_T units="m**2">-3.627175067095e+02</CN_T>
          <CN_N units="m**2">2.399807588061e+02</CN_N>
          <CRDOT_R units="m**2/s">8.891689592341e-01</CRDOT_R>
          <CRDOT_T units="m**2/s">-1.787462113020e+03</CRDOT_T>
          <CRDOT_N units="m**2/s">3.764894944313e-01</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">1.853045893646e+00</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-3.183313861932e-01</CTDOT_R>
          <CTDOT_T units="m**2/s">2.123865602140e+00</CTDOT_T>
          <CTDOT_N units="m**2/s">-7.061721208931e-04</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-2.201565758599e-03</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">3.307203195794e-04</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">2.885546107206e-13</CNDOT_R>
          <CNDOT_T units="m**2/s">4.768930097150e-02</CNDOT_T>
          <CNDOT_N units="m**2/s">4.672167983608e-04</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-4.950001162716e-05</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">9.284596100068e-08</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">2.585512485117e-04</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
  </body>
</cdm>

<?xml version="1.0" encoding="UTF-8"?>
<cdm id="CCSDS_CDM_VERS" version="1.0">
  <header>
    <COMMENT>SIMULATED by Closepass. The objects are invented. Not for operational use.</COMMENT>
    <CREATION_DATE>2026-03-10T04:48:00.000</CREATION_DATE>
    <ORIGINATOR>CLOSEPASS SIMULATOR</ORIGINATOR>
    <MESSAGE_FOR>CURLEW-4</MESSAGE_FOR>
    <MESSAGE_ID>SIM_90003_90112_20260310T044800</MESSAGE_ID>
  </header>
  <body>
    <relativeMetadataData>
      <TCA>2026-03-12T20:18:14.289</TCA>
      <MISS_DISTANCE units="m">714.0</MISS_DISTANCE>
      <RELATIVE_SPEED units="m/s">14681.6</RELATIVE_SPEED>
      <relativeStateVector>
        <RELATIVE_POSITION_R units="m">414.8</RELATIVE_POSITION_R>
        <RELATIVE_POSITION_T units="m">-96.4</RELATIVE_POSITION_T>
        <RELATIVE_POSITION_N units="m">-573.1</RELATIVE_POSITION_N>
        <RELATIVE_VELOCITY_R units="m/s">15.0</RELATIVE_VELOCITY_R>
        <RELATIVE_VELOCITY_T units="m/s">-14458.6</RELATIVE_VELOCITY_T>
        <RELATIVE_VELOCITY_N units="m/s">2549.5</RELATIVE_VELOCITY_N>
      </relativeStateVector>
      <COLLISION_PROBABILITY>2.131e-166</COLLISION_PROBABILITY>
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
          <TIME_LASTOB_START>2026-03-10T01:33:42.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-10T01:33:42.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>405</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">96.8</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>0.974</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 5 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">-5832.961343</X>
          <Y units="km">4102.719973</Y>
          <Z units="km">-843.129033</Z>
          <X_DOT units="km/s">-0.674958577</X_DOT>
          <Y_DOT units="km/s">0.557331601</Y_DOT>
          <Z_DOT units="km/s">7.388947824</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">2.314680534933e+01</CR_R>
          <CT_R units="m**2">-2.656703922268e+02</CT_R>
          <CT_T units="m**2">7.009988214048e+04</CT_T>
          <CN_R units="m**2">5.212171401212e-09</CN_R>
          <CN_T units="m**2">2.031131945584e+01</CN_T>
          <CN_N units="m**2">2.177931338731e+01</CN_N>
          <CRDOT_R units="m**2/s">2.754989532494e-01</CRDOT_R>
          <CRDOT_T units="m**2/s">-7.264803774134e+01</CRDOT_T>
          <CRDOT_N units="m**2/s">-2.108367418225e-02</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">7.531221118178e-02</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-2.330114623925e-02</CTDOT_R>
          <CTDOT_T units="m**2/s">1.336365719572e-01</CTDOT_T>
          <CTDOT_N units="m**2/s">-2.463222963992e-06</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-1.385832412830e-04</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">2.380744011337e-05</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-8.590021796696e-13</CNDOT_R>
          <CNDOT_T units="m**2/s">2.484575384944e-03</CNDOT_T>
          <CNDOT_N units="m**2/s">-2.641247751608e-06</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-2.579053419411e-06</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">-3.013112759954e-10</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">2.346715862275e-05</CNDOT_NDOT>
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
          <TIME_LASTOB_START>2026-03-10T02:58:43.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-10T02:58:43.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>78</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">97.7</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>1.027</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 4 [m]</COMMENT>
          <MASS units="kg">1400</MASS>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">-5833.611426</X>
          <Y units="km">4102.484995</Y>
          <Z units="km">-843.307824</Z>
          <X_DOT units="km/s">2.652917540</X_DOT>
          <Y_DOT units="km/s">2.400849001</Y_DOT>
          <Z_DOT units="km/s">-6.791210950</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">1.961618730879e+02</CR_R>
          <CT_R units="m**2">-8.179444933187e+02</CT_R>
          <CT_T units="m**2">4.374668002340e+05</CT_T>
          <CN_R units="m**2">1.296989939895e-08</CN_R>
          <CN_T units="m**2">-2.294963435154e+02</CN_T>
          <CN_N units="m**2">1.518385719265e+02</CN_N>
          <CRDOT_R units="m**2/s">8.481007942395e-01</CRDOT_R>
          <CRDOT_T units="m**2/s">-4.531980173653e+02</CRDOT_T>
          <CRDOT_N units="m**2/s">2.382094851503e-01</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">4.697011670340e-01</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-2.023356745560e-01</CTDOT_R>
          <CTDOT_T units="m**2/s">8.505480700035e-01</CTDOT_T>
          <CTDOT_N units="m**2/s">-4.469470683082e-04</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-8.815195329202e-04</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">2.092493255937e-04</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">7.253926589118e-12</CNDOT_R>
          <CNDOT_T units="m**2/s">3.016620373998e-02</CNDOT_T>
          <CNDOT_N units="m**2/s">2.957076018345e-04</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-3.131150479904e-05</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">5.874907147496e-08</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">1.635875315820e-04</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
  </body>
</cdm>

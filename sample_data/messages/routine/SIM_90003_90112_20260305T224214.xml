<?xml version="1.0" encoding="UTF-8"?>
<cdm id="CCSDS_CDM_VERS" version="1.0">
  <header>
    <COMMENT>SIMULATED by Closepass. The objects are invented. Not for operational use.</COMMENT>
    <CREATION_DATE>2026-03-05T22:42:14.000</CREATION_DATE>
    <ORIGINATOR>CLOSEPASS SIMULATOR</ORIGINATOR>
    <MESSAGE_FOR>CURLEW-4</MESSAGE_FOR>
    <MESSAGE_ID>SIM_90003_90112_20260305T224214</MESSAGE_ID>
  </header>
  <body>
    <relativeMetadataData>
      <TCA>2026-03-12T20:18:14.287</TCA>
      <MISS_DISTANCE units="m">766.5</MISS_DISTANCE>
      <RELATIVE_SPEED units="m/s">14681.6</RELATIVE_SPEED>
      <relativeStateVector>
        <RELATIVE_POSITION_R units="m">403.6</RELATIVE_POSITION_R>
        <RELATIVE_POSITION_T units="m">-106.0</RELATIVE_POSITION_T>
        <RELATIVE_POSITION_N units="m">-642.9</RELATIVE_POSITION_N>
        <RELATIVE_VELOCITY_R units="m/s">15.0</RELATIVE_VELOCITY_R>
        <RELATIVE_VELOCITY_T units="m/s">-14458.6</RELATIVE_VELOCITY_T>
        <RELATIVE_VELOCITY_N units="m/s">2549.5</RELATIVE_VELOCITY_N>
      </relativeStateVector>
      <COLLISION_PROBABILITY>6.461e-68</COLLISION_PROBABILITY>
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
          <TIME_LASTOB_START>2026-03-05T20:17:34.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-05T20:17:34.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>390</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">96.9</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>0.969</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 5 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">-5832.986984</X>
          <Y units="km">4102.717474</Y>
          <Z units="km">-842.986860</Z>
          <X_DOT units="km/s">-0.674838024</X_DOT>
          <Y_DOT units="km/s">0.557254770</Y_DOT>
          <Z_DOT units="km/s">7.388962153</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">5.557986489931e+01</CR_R>
          <CT_R units="m**2">-1.584768238544e+03</CT_R>
          <CT_T units="m**2">9.583899305830e+05</CT_T>
          <CN_R units="m**2">2.008978342770e-08</CN_R>
          <CN_T units="m**2">4.858801238774e+01</CN_T>
          <CN_N units="m**2">5.209954137199e+01</CN_N>
          <CRDOT_R units="m**2/s">1.643396379800e+00</CRDOT_R>
          <CRDOT_T units="m**2/s">-9.937371779083e+02</CRDOT_T>
          <CRDOT_N units="m**2/s">-5.043557267288e-02</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">1.030444112733e+00</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-5.579150368480e-02</CTDOT_R>
          <CTDOT_T units="m**2/s">7.647370325356e-01</CTDOT_T>
          <CTDOT_N units="m**2/s">-5.858566938934e-06</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-7.930348272485e-04</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">5.695113486788e-05</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">9.064722304874e-12</CNDOT_R>
          <CNDOT_T units="m**2/s">5.942511988642e-03</CNDOT_T>
          <CNDOT_N units="m**2/s">-6.281960890617e-06</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-6.168476149447e-06</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">-7.165317685152e-10</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">5.613704546158e-05</CNDOT_NDOT>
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
          <TIME_LASTOB_START>2026-03-05T19:22:39.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-05T19:22:39.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>76</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">98.1</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>0.992</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 4 [m]</COMMENT>
          <MASS units="kg">1400</MASS>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">-5833.666391</X>
          <Y units="km">4102.418644</Y>
          <Z units="km">-843.178072</Z>
          <X_DOT units="km/s">2.652779165</X_DOT>
          <Y_DOT units="km/s">2.400975389</Y_DOT>
          <Z_DOT units="km/s">-6.791231389</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">4.781098004462e+02</CR_R>
          <CT_R units="m**2">2.249828095340e+03</CT_R>
          <CT_T units="m**2">6.439469600373e+06</CT_T>
          <CN_R units="m**2">-1.030214846919e-07</CN_R>
          <CN_T units="m**2">-5.628403641851e+02</CN_T>
          <CN_N units="m**2">3.723825761928e+02</CN_N>
          <CRDOT_R units="m**2/s">-2.332794673224e+00</CRDOT_R>
          <CRDOT_T units="m**2/s">-6.675943844994e+03</CRDOT_T>
          <CRDOT_N units="m**2/s">5.842107502823e-01</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">6.921608601325e+00</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-4.905375261571e-01</CTDOT_R>
          <CTDOT_T units="m**2/s">5.112799470338e+00</CTDOT_T>
          <CTDOT_N units="m**2/s">-1.097851444757e-03</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-5.300375268305e-03</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">5.131880939661e-04</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">4.232840158264e-11</CNDOT_R>
          <CNDOT_T units="m**2/s">7.396970248275e-02</CNDOT_T>
          <CNDOT_N units="m**2/s">7.263528954895e-04</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-7.677824483931e-05</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">1.442819175065e-07</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">4.011986875855e-04</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
  </body>
</cdm>

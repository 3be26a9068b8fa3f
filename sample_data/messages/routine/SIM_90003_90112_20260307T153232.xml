<?xml version="1.0" encoding="UTF-8"?>
<cdm id="CCSDS_CDM_VERS" version="1.0">
  <header>
    <COMMENT>SIMULATED by Closepass. The objects are invented. Not for operational use.</COMMENT>
    <CREATION_DATE>2026-03-07T15:32:32.000</CREATION_DATE>
    <ORIGINATOR>CLOSEPASS SIMULATOR</ORIGINATOR>
    <MESSAGE_FOR>CURLEW-4</MESSAGE_FOR>
    <MESSAGE_ID>SIM_90003_90112_20260307T153232</MESSAGE_ID>
  </header>
  <body>
    <relativeMetadataData>
      <TCA>2026-03-12T20:18:14.249</TCA>
      <MISS_DISTANCE units="m">724.9</MISS_DISTANCE>
      <RELATIVE_SPEED units="m/s">14681.6</RELATIVE_SPEED>
      <relativeStateVector>
        <RELATIVE_POSITION_R units="m">410.5</RELATIVE_POSITION_R>
        <RELATIVE_POSITION_T units="m">-99.6</RELATIVE_POSITION_T>
        <RELATIVE_POSITION_N units="m">-589.1</RELATIVE_POSITION_N>
        <RELATIVE_VELOCITY_R units="m/s">15.0</RELATIVE_VELOCITY_R>
        <RELATIVE_VELOCITY_T units="m/s">-14458.6</RELATIVE_VELOCITY_T>
        <RELATIVE_VELOCITY_N units="m/s">2549.5</RELATIVE_VELOCITY_N>
      </relativeStateVector>
      <COLLISION_PROBABILITY>2.725e-91</COLLISION_PROBABILITY>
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
          <TIME_LASTOB_START>2026-03-07T14:55:09.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-07T14:55:09.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>384</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">97.3</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>1.068</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 5 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">-5832.975077</X>
          <Y units="km">4102.700332</Y>
          <Z units="km">-843.105080</Z>
          <X_DOT units="km/s">-0.674942400</X_DOT>
          <Y_DOT units="km/s">0.557321561</Y_DOT>
          <Z_DOT units="km/s">7.388953087</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">4.189733474045e+01</CR_R>
          <CT_R units="m**2">-8.879088134770e+02</CT_R>
          <CT_T units="m**2">4.126042569052e+05</CT_T>
          <CN_R units="m**2">3.098985013536e-10</CN_R>
          <CN_T units="m**2">3.668561196771e+01</CN_T>
          <CN_N units="m**2">3.933701535216e+01</CN_N>
          <CRDOT_R units="m**2/s">9.207575648951e-01</CRDOT_R>
          <CRDOT_T units="m**2/s">-4.277871462623e+02</CRDOT_T>
          <CRDOT_N units="m**2/s">-3.808064187348e-02</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">4.435710165010e-01</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-4.210822962135e-02</CTDOT_R>
          <CTDOT_T units="m**2/s">4.359603513870e-01</CTDOT_T>
          <CTDOT_N units="m**2/s">-4.423859664618e-06</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-4.520939063059e-04</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">4.300025424558e-05</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">2.508494874277e-12</CNDOT_R>
          <CNDOT_T units="m**2/s">4.487454839812e-03</CNDOT_T>
          <CNDOT_N units="m**2/s">-4.743587006716e-06</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-4.658097588216e-06</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">-5.411321599820e-10</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">4.238560583328e-05</CNDOT_NDOT>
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
          <TIME_LASTOB_START>2026-03-07T14:43:32.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-07T14:43:32.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>66</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">98.2</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>1.082</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 4 [m]</COMMENT>
          <MASS units="kg">1400</MASS>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">-5833.630377</X>
          <Y units="km">4102.449703</Y>
          <Z units="km">-843.287505</Z>
          <X_DOT units="km/s">2.652894380</X_DOT>
          <Y_DOT units="km/s">2.400882685</Y_DOT>
          <Z_DOT units="km/s">-6.791216527</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">3.591078166755e+02</CR_R>
          <CT_R units="m**2">-4.305185216123e+02</CT_R>
          <CT_T units="m**2">2.741445263853e+06</CT_T>
          <CN_R units="m**2">8.938681817351e-09</CN_R>
          <CN_T units="m**2">-4.233647089719e+02</CN_T>
          <CN_N units="m**2">2.801046065829e+02</CN_N>
          <CRDOT_R units="m**2/s">4.463893403135e-01</CRDOT_R>
          <CRDOT_T units="m**2/s">-2.841797401737e+03</CRDOT_T>
          <CRDOT_N units="m**2/s">4.394391860807e-01</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">2.946203927259e+00</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-3.707770087613e-01</CTDOT_R>
          <CTDOT_T units="m**2/s">2.893185932198e+00</CTDOT_T>
          <CTDOT_N units="m**2/s">-8.245509593539e-04</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-2.999150807596e-03</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">3.860161717078e-04</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-2.072001888827e-11</CNDOT_R>
          <CNDOT_T units="m**2/s">5.564806506235e-02</CNDOT_T>
          <CNDOT_N units="m**2/s">5.455355713624e-04</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-5.776093257592e-05</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">1.083809261223e-07</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">3.017797103089e-04</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
  </body>
</cdm>

<?xml version="1.0" encoding="UTF-8"?>
<cdm id="CCSDS_CDM_VERS" version="1.0">
  <header>
    <COMMENT>SIMULATED by Closepass. The objects are invented. Not for operational use.</COMMENT>
    <CREATION_DATE>2026-03-10T04:48:00.000</CREATION_DATE>
    <ORIGINATOR>CLOSEPASS SIMULATOR</ORIGINATOR>
    <MESSAGE_FOR>PLOVER-1</MESSAGE_FOR>
    <MESSAGE_ID>SIM_90002_90105_20260310T044800</MESSAGE_ID>
  </header>
  <body>
    <relativeMetadataData>
      <TCA>2026-03-11T07:06:14.372</TCA>
      <MISS_DISTANCE units="m">169.0</MISS_DISTANCE>
      <RELATIVE_SPEED units="m/s">13443.3</RELATIVE_SPEED>
      <relativeStateVector>
        <RELATIVE_POSITION_R units="m">38.1</RELATIVE_POSITION_R>
        <RELATIVE_POSITION_T units="m">76.7</RELATIVE_POSITION_T>
        <RELATIVE_POSITION_N units="m">-145.7</RELATIVE_POSITION_N>
        <RELATIVE_VELOCITY_R units="m/s">15.0</RELATIVE_VELOCITY_R>
        <RELATIVE_VELOCITY_T units="m/s">-11924.4</RELATIVE_VELOCITY_T>
        <RELATIVE_VELOCITY_N units="m/s">-6207.4</RELATIVE_VELOCITY_N>
      </relativeStateVector>
      <COLLISION_PROBABILITY>6.036e-04</COLLISION_PROBABILITY>
      <COLLISION_PROBABILITY_METHOD>FOSTER-1992</COLLISION_PROBABILITY_METHOD>
    </relativeMetadataData>
    <segment>
      <metadata>
        <OBJECT>OBJECT1</OBJECT>
        <OBJECT_DESIGNATOR>90002</OBJECT_DESIGNATOR>
        <CATALOG_NAME>SATCAT</CATALOG_NAME>
        <OBJECT_NAME>PLOVER-1</OBJECT_NAME>
        <INTERNATIONAL_DESIGNATOR>UNKNOWN</INTERNATIONAL_DESIGNATOR>
        <OBJECT_TYPE>PAYLOAD</OBJECT_TYPE>
        <EPHEMERIS_NAME>NONE</EPHEMERIS_NAME>
        <COVARIANCE_METHOD>CALCULATED</COVARIANCE_METHOD>
        <MANEUVERABLE>YES</MANEUVERABLE>
        <REF_FRAME>EME2000</REF_FRAME>
      </metadata>
      <data>
        <odParameters>
          <TIME_LASTOB_START>2026-03-10T01:41:06.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-10T01:41:06.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>411</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">98.0</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>0.996</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 7 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">2276.613731</X>
          <Y units="km">3725.888329</Y>
          <Z units="km">-5393.933363</Z>
          <X_DOT units="km/s">-7.083371617</X_DOT>
          <Y_DOT units="km/s">2.308961586</Y_DOT>
          <Z_DOT units="km/s">-1.385261544</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">1.130032966725e+01</CR_R>
          <CT_R units="m**2">-6.574580668435e+01</CT_R>
          <CT_T units="m**2">8.105270413921e+03</CT_T>
          <CN_R units="m**2">-1.749019142079e-09</CN_R>
          <CN_T units="m**2">-1.218203651276e+00</CN_T>
          <CN_N units="m**2">1.063054747056e+01</CN_N>
          <CRDOT_R units="m**2/s">7.180847144900e-02</CRDOT_R>
          <CRDOT_T units="m**2/s">-8.829462770191e+00</CRDOT_T>
          <CRDOT_N units="m**2/s">1.330227504097e-03</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">9.630975609601e-03</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-1.193889313957e-02</CTDOT_R>
          <CTDOT_T units="m**2/s">3.159783037562e-02</CTDOT_T>
          <CTDOT_N units="m**2/s">1.294086772732e-06</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-3.452391813229e-05</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">1.284085175109e-05</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">9.816891482563e-13</CNDOT_R>
          <CNDOT_T units="m**2/s">5.633946736730e-03</CNDOT_T>
          <CNDOT_N units="m**2/s">-1.129272386845e-05</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-6.152034511034e-06</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">-5.984884449244e-09</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">1.267558740901e-05</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
    <segment>
      <metadata>
        <OBJECT>OBJECT2</OBJECT>
        <OBJECT_DESIGNATOR>90105</OBJECT_DESIGNATOR>
        <CATALOG_NAME>SATCAT</CATALOG_NAME>
        <OBJECT_NAME>OSTRAL 9 DEB</OBJECT_NAME>
        <INTERNATIONAL_DESIGNATOR>UNKNOWN</INTERNATIONAL_DESIGNATOR>
        <OBJECT_TYPE>DEBRIS</OBJECT_TYPE>
        <EPHEMERIS_NAME>NONE</EPHEMERIS_NAME>
        <COVARIANCE_METHOD>CALCULATED</COVARIANCE_METHOD>
        <MANEUVERABLE>NO</MANEUVERABLE>
        <REF_FRAME>EME2000</REF_FRAME>
      </metadata>
      <data>
        <odParameters>
          <TIME_LASTOB_START>2026-03-10T01:50:06.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-10T01:50:06.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>75</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">96.4</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>0.851</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 1 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">2276.534396</X>
          <Y units="km">3725.817604</Y>
          <Z units="km">-5394.064711</Z>
          <X_DOT units="km/s">3.203129275</X_DOT>
          <Y_DOT units="km/s">-6.204695421</Y_DOT>
          <Z_DOT units="km/s">-2.943752104</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">2.034119562429e+03</CR_R>
          <CT_R units="m**2">-1.701454652455e+04</CT_R>
          <CT_T units="m**2">2.756532500581e+06</CT_T>
          <CN_R units="m**2">3.898650752527e-07</CN_R>
          <CN_T units="m**2">-1.107254355760e+03</CN_T>
          <CN_N units="m**2">1.440800370245e+03</CN_N>
          <CRDOT_R units="m**2/s">1.858321259726e+01</CRDOT_R>
          <CRDOT_T units="m**2/s">-3.006566218752e+03</CRDOT_T>
          <CRDOT_N units="m**2/s">1.209064108540e+00</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">3.281518209691e+00</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-2.147443681483e+00</CTDOT_R>
          <CTDOT_T units="m**2/s">1.081450983028e+01</CTDOT_T>
          <CTDOT_N units="m**2/s">-1.224500462472e-03</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-1.180928894641e-02</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">2.300621191426e-03</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">2.248803025938e-10</CNDOT_R>
          <CNDOT_T units="m**2/s">2.422856328936e+00</CNDOT_T>
          <CNDOT_N units="m**2/s">1.593364787332e-03</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-2.645632968166e-03</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">2.679409544818e-06</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">1.717940508817e-03</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
  </body>
</cdm>

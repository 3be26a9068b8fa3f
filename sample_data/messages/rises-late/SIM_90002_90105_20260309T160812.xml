<?xml version="1.0" encoding="UTF-8"?>
<cdm id="CCSDS_CDM_VERS" version="1.0">
  <header>
    <COMMENT>SIMULATED by Closepass. The objects are invented. Not for operational use.</COMMENT>
    <CREATION_DATE>2026-03-09T16:08:12.000</CREATION_DATE>
    <ORIGINATOR>CLOSEPASS SIMULATOR</ORIGINATOR>
    <MESSAGE_FOR>PLOVER-1</MESSAGE_FOR>
    <MESSAGE_ID>SIM_90002_90105_20260309T160812</MESSAGE_ID>
  </header>
  <body>
    <relativeMetadataData>
      <TCA>2026-03-11T07:06:14.514</TCA>
      <MISS_DISTANCE units="m">614.6</MISS_DISTANCE>
      <RELATIVE_SPEED units="m/s">13443.3</RELATIVE_SPEED>
      <relativeStateVector>
        <RELATIVE_POSITION_R units="m">66.3</RELATIVE_POSITION_R>
        <RELATIVE_POSITION_T units="m">-288.0</RELATIVE_POSITION_T>
        <RELATIVE_POSITION_N units="m">538.9</RELATIVE_POSITION_N>
        <RELATIVE_VELOCITY_R units="m/s">15.3</RELATIVE_VELOCITY_R>
        <RELATIVE_VELOCITY_T units="m/s">-11924.4</RELATIVE_VELOCITY_T>
        <RELATIVE_VELOCITY_N units="m/s">-6207.4</RELATIVE_VELOCITY_N>
      </relativeStateVector>
      <COLLISION_PROBABILITY>2.320e-04</COLLISION_PROBABILITY>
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
          <TIME_LASTOB_START>2026-03-09T15:06:47.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-09T15:06:47.000</TIME_LASTOB_END>
          <OBS_USED>439</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">96.6</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>0.902</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 7 [m]</COMMENT>
        </additionalParameters>
        <stateVector>
          <X units="km">2275.784426</X>
          <Y units="km">3726.158595</Y>
          <Z units="km">-5394.096219</Z>
          <X_DOT units="km/s">-7.083688886</X_DOT>
          <Y_DOT units="km/s">2.308440760</Y_DOT>
          <Z_DOT units="km/s">-1.384511224</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">1.472366995308e+01</CR_R>
          <CT_R units="m**2">-1.147868413617e+02</CT_R>
          <CT_T units="m**2">1.770482878971e+04</CT_T>
          <CN_R units="m**2">4.123825761145e-09</CN_R>
          <CN_T units="m**2">-1.580961585643e+00</CN_T>
          <CN_N units="m**2">1.380357468506e+01</CN_N>
          <CRDOT_R units="m**2/s">1.253716274470e-01</CRDOT_R>
          <CRDOT_T units="m**2/s">-1.930727628760e+01</CRDOT_T>
          <CRDOT_N units="m**2/s">1.726344270538e-03</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">2.107117526635e-02</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-1.551434772187e-02</CTDOT_R>
          <CTDOT_T units="m**2/s">5.327911944963e-02</CTDOT_T>
          <CTDOT_N units="m**2/s">1.678981075191e-06</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-5.820813574834e-05</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">1.667362210377e-05</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-2.283317228636e-12</CNDOT_R>
          <CNDOT_T units="m**2/s">7.315800272202e-03</CNDOT_T>
          <CNDOT_N units="m**2/s">-1.465941883251e-05</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-7.988549501376e-06</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">-7.769389893473e-09</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">1.645902711669e-05</CNDOT_NDOT>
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
          <TIME_LASTOB_START>2026-03-09T13:11:56.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-09T13:11:56.000</TIME_LASTOB_END>
          <OBS_USED>63</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">99.7</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>0.995</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 1 [m]</COMMENT>
        </additionalParameters>
        <stateVector>
          <X units="km">2276.150032</X>
          <Y units="km">3726.530168</Y>
          <Z units="km">-5393.770634</Z>
          <X_DOT units="km/s">3.203399980</X_DOT>
          <Y_DOT units="km/s">-6.204195102</Y_DOT>
          <Z_DOT units="km/s">-2.944444013</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">2.746968482079e+03</CR_R>
          <CT_R units="m**2">-2.959463219038e+04</CT_R>
          <CT_T units="m**2">6.894089722623e+06</CT_T>
          <CN_R units="m**2">-5.140494596262e-07</CN_R>
          <CN_T units="m**2">-1.504362416439e+03</CN_T>
          <CN_N units="m**2">1.957059794775e+03</CN_N>
          <CRDOT_R units="m**2/s">3.232302044042e+01</CRDOT_R>
          <CRDOT_T units="m**2/s">-7.524094408448e+03</CRDOT_T>
          <CRDOT_N units="m**2/s">1.642673107611e+00</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">8.214715651681e+00</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-2.911608389405e+00</CTDOT_R>
          <CTDOT_T units="m**2/s">1.994901136234e+01</CTDOT_T>
          <CTDOT_N units="m**2/s">-1.654101194232e-03</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-2.178508503286e-02</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">3.124861841651e-03</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-3.691615673167e-10</CNDOT_R>
          <CNDOT_T units="m**2/s">3.290761527135e+00</CNDOT_T>
          <CNDOT_N units="m**2/s">2.151858874692e-03</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-3.593313290848e-03</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">3.618312872387e-06</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">2.333468166507e-03</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
  </body>
</cdm>

<?xml version="1.0" encoding="UTF-8"?>
<cdm id="CCSDS_CDM_VERS" version="1.0">
  <header>
    <COMMENT>SIMULATED by Closepass. The objects are invented. Not for operational use.</COMMENT>
    <CREATION_DATE>2026-03-05T10:49:49.000</CREATION_DATE>
    <ORIGINATOR>CLOSEPASS SIMULATOR</ORIGINATOR>
    <MESSAGE_FOR>PLOVER-1</MESSAGE_FOR>
    <MESSAGE_ID>SIM_90002_90105_20260305T104949</MESSAGE_ID>
  </header>
  <body>
    <relativeMetadataData>
      <TCA>2026-03-11T07:06:13.349</TCA>
      <MISS_DISTANCE units="m">7184.9</MISS_DISTANCE>
      <RELATIVE_SPEED units="m/s">13443.2</RELATIVE_SPEED>
      <relativeStateVector>
        <RELATIVE_POSITION_R units="m">157.1</RELATIVE_POSITION_R>
        <RELATIVE_POSITION_T units="m">3314.8</RELATIVE_POSITION_T>
        <RELATIVE_POSITION_N units="m">-6372.6</RELATIVE_POSITION_N>
        <RELATIVE_VELOCITY_R units="m/s">11.4</RELATIVE_VELOCITY_R>
        <RELATIVE_VELOCITY_T units="m/s">-11924.4</RELATIVE_VELOCITY_T>
        <RELATIVE_VELOCITY_N units="m/s">-6207.2</RELATIVE_VELOCITY_N>
      </relativeStateVector>
      <COLLISION_PROBABILITY>3.414e-06</COLLISION_PROBABILITY>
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
          <TIME_LASTOB_START>2026-03-05T07:24:05.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-05T07:24:05.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>401</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">98.6</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>0.92</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 7 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">2283.599778</X>
          <Y units="km">3723.600768</Y>
          <Z units="km">-5392.556932</Z>
          <X_DOT units="km/s">-7.080700659</X_DOT>
          <Y_DOT units="km/s">2.313334634</Y_DOT>
          <Z_DOT units="km/s">-1.391618565</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">4.984255632890e+01</CR_R>
          <CT_R units="m**2">-1.626373395778e+03</CT_R>
          <CT_T units="m**2">6.087730041983e+05</CT_T>
          <CN_R units="m**2">-2.449964708007e-08</CN_R>
          <CN_T units="m**2">-5.172397289459e+00</CN_T>
          <CN_N units="m**2">4.493120942515e+01</CN_N>
          <CRDOT_R units="m**2/s">1.776341681062e+00</CRDOT_R>
          <CRDOT_T units="m**2/s">-6.648098723982e+02</CRDOT_T>
          <CRDOT_N units="m**2/s">5.648045255513e-03</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">7.260584550126e-01</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-5.088059369945e-02</CTDOT_R>
          <CTDOT_T units="m**2/s">5.645869080913e-01</CTDOT_T>
          <CTDOT_N units="m**2/s">5.495674371245e-06</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-6.166997881230e-04</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">5.427341800817e-05</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-4.025318864963e-11</CNDOT_R>
          <CNDOT_T units="m**2/s">2.380650860576e-02</CNDOT_T>
          <CNDOT_N units="m**2/s">-4.773923323327e-05</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-2.599572897867e-05</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">-2.529429299949e-08</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">5.357486747714e-05</CNDOT_NDOT>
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
          <TIME_LASTOB_START>2026-03-05T09:46:52.000</TIME_LASTOB_START>
          <TIME_LASTOB_END>2026-03-05T09:46:52.000</TIME_LASTOB_END>
          <ACTUAL_OD_SPAN units="d">5</ACTUAL_OD_SPAN>
          <OBS_USED>61</OBS_USED>
          <RESIDUALS_ACCEPTED units="%">97.6</RESIDUALS_ACCEPTED>
          <WEIGHTED_RMS>1.08</WEIGHTED_RMS>
        </odParameters>
        <additionalParameters>
          <COMMENT>Operator Hard Body Radius = 1 [m]</COMMENT>
          <SEDR units="W/kg">0.0003</SEDR>
        </additionalParameters>
        <stateVector>
          <X units="km">2279.671461</X>
          <Y units="km">3719.686634</Y>
          <Z units="km">-5397.125404</Z>
          <X_DOT units="km/s">3.200410169</X_DOT>
          <Y_DOT units="km/s">-6.209002270</Y_DOT>
          <Z_DOT units="km/s">-2.937243783</Z_DOT>
        </stateVector>
        <covarianceMatrix>
          <CR_R units="m**2">8.159313773447e+03</CR_R>
          <CT_R units="m**2">-1.437553192468e+05</CT_R>
          <CT_T units="m**2">2.000851263519e+08</CT_T>
          <CN_R units="m**2">4.437242149009e-06</CN_R>
          <CN_T units="m**2">-4.615255703764e+03</CN_T>
          <CN_N units="m**2">6.018796679887e+03</CN_N>
          <CRDOT_R units="m**2/s">1.570070571184e+02</CRDOT_R>
          <CRDOT_T units="m**2/s">-2.185124715587e+05</CRDOT_T>
          <CRDOT_N units="m**2/s">5.039433846555e+00</CRDOT_N>
          <CRDOT_RDOT units="m**2/s**2">2.386463054526e+02</CRDOT_RDOT>
          <CTDOT_R units="m**2/s">-8.825541619467e+00</CTDOT_R>
          <CTDOT_T units="m**2/s">1.886084489951e+02</CTDOT_T>
          <CTDOT_N units="m**2/s">-5.080218217336e-03</CTDOT_N>
          <CTDOT_RDOT units="m**2/s**2">-2.059854956050e-01</CTDOT_RDOT>
          <CTDOT_TDOT units="m**2/s**2">9.609598703916e-03</CTDOT_TDOT>
          <CNDOT_R units="m**2/s">-9.260692337421e-10</CNDOT_R>
          <CNDOT_T units="m**2/s">1.012630918841e+01</CNDOT_T>
          <CNDOT_N units="m**2/s">6.625160932099e-03</CNDOT_N>
          <CNDOT_RDOT units="m**2/s**2">-1.105699630130e-02</CNDOT_RDOT>
          <CNDOT_TDOT units="m**2/s**2">1.114648465148e-05</CNDOT_TDOT>
          <CNDOT_NDOT units="m**2/s**2">7.175994141412e-03</CNDOT_NDOT>
        </covarianceMatrix>
      </data>
    </segment>
  </body>
</cdm>
